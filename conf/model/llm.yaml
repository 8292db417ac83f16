# a chat model behind any OpenAI-compatible endpoint
_target_: spellbench.baselines.peers.llm.ChatModel
name: llm
