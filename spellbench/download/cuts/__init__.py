"""How each file of the named data is made from its origins.

A cut gets a list of `Fetched` files for each origin, or the `History` of a repository, then its options,
and yields the file's text in pieces. The digests in `conf/source/` pin every byte,
so no cut may change what it yields. Those that need the miner are in `mining/cuts.py`.
"""
