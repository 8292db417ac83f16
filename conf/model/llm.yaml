# a chat model behind any OpenAI-compatible endpoint
_target_: spellbench.baselines.peers.llm.ChatModel
name: llm
base_url: ???  # such as http://localhost:8080/v1
model: ???  # as the endpoint calls it
api_key_env: OPENAI_API_KEY  # the name of the variable that holds the key, never the key

prompt: null  # the system message; null is spellbench's own, and "" sends none
shots: 0  # examples from the tuning pairs, drawn with the run's seed
temperature: 0.0  # null leaves it to the endpoint
max_tokens: auto  # about twice the sentence; or a number, or null for no limit
max_cut_off: 0.1  # the share of replies that may be cut off before the cell fails
options: {}  # further fields of the request, as in +model.options.reasoning_effort=low

concurrency: 4
timeout: 120  # seconds for each request and its whole reply
retries: 5
max_requests: null  # for each cell, retries included
cache: true  # whether answers are kept, and never asked for again
