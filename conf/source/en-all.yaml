# the small English corpora together
includes: [en-sotu-train, en-brown, en-masc, en-ewt, en-gum]
