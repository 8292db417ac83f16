# the two English treebanks
includes: [en-ewt, en-gum]
