# a LanguageTool server, through its HTTP API
_target_: spellbench.baselines.peers.languagetool.LanguageTool
name: languagetool
base_url: http://localhost:8081
language: null  # its own code, such as en-GB; null follows the run's language
# Categories of rules that no set of ours counts as errors. [] keeps them all.
ignore: [CASING, PUNCTUATION, REDUNDANCY, STYLE, TYPOGRAPHY]
level: default  # or picky
pretrained: false  # true declares that the server has n-gram data, so that its row is ranked with the pretrained ones
concurrency: 2
timeout: 60  # seconds for each request
retries: 3
