# the two Korean treebanks
includes: [ko-gsd, ko-kaist]
