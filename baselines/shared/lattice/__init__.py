"""The candidate lattice that `reranker` and `cascade` search, for a whole batch of sentences at once.

A sentence of n tokens has the positions 0 to n + 1, which lie between tokens. An arc leads from one position to a
later one, and stands for up to `MOST_WORDS` words: the token as typed, a candidate for it, or one word for two
tokens. The last arc, from n to n + 1, is the end marker. A hypothesis is a path of arcs from 0 to n + 1.

Ids
    sentence  its place in the batch
    arc       its row in `ArcGraph`, and in every array and list of the `CandidateLattice`
    word      in `ArcGraph.words` and in the search's states, an id of the n-gram model, where 0 is <unk>.
              Lexicon ids are another space, which only `Offers` are in.
    node      inside the search, a partial hypothesis, numbered in the order in which the beams were kept

Padding
    Rows of words end in `NOTHING` (-1), and a state begins with it until there are enough words.
    Rows of `Paths.arcs` begin with -1. An array that is indexed by such rows has one more item, for the padding.

Costs
    Lower is better, and all are in natural logs. A hypothesis costs the sum of its features times their weights.
    Each feature is summed over the arcs, except "n-gram", the language model's cost, which depends on the order of
    words. The search gives "n-gram" the weight 1, so the other weights are divided by its weight before it runs.
"""
