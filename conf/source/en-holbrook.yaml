# children's writing
licence: not stated
credit: collected by D. Holbrook, tagged by R. Mitton
download_mb: 0.2
files:
  errors/en-holbrook/holbrook-tagged.dat:
    sha256: a3653ff6bdf20669c55c0c22548348582758e27e394a33857a82cfb5a253cc06
    from:
      - repository: sowmyavijayakumar/SpellCheck-SVM
        commit: 1c4df31246be6d7ca9f52f6aff84f0d1247280a3
        paths: holbrook-tagged.dat
