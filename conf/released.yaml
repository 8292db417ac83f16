# What earlier releases called things. All of it still works, and a leaderboard row goes by its first names.

targets:
  spellbench.baselines.confusion_set.ConfusionSets: spellbench.baselines.confusion_set.ConfusionSet
  spellbench.baselines.degraaf.BigramChannel: spellbench.baselines.bigram_channel.BigramChannel
  spellbench.baselines.kim.DependencyCooccurrence: spellbench.baselines.dependency_cooccurrence.DependencyCooccurrence
  spellbench.baselines.neural.correctors.CausalLm: spellbench.baselines.causal_lm.CausalLm
  spellbench.baselines.neural.correctors.LocalMaskedLm: spellbench.baselines.mlm_local.MlmLocal
  spellbench.baselines.neural.correctors.MaskedLm: spellbench.baselines.mlm.Mlm
  spellbench.baselines.neural.correctors.Surprisal: spellbench.baselines.mlm_surprisal.MlmSurprisal
  spellbench.baselines.neural.trainers.ClozeTrainer: spellbench.baselines.neural.trainers.LstmTrainer
  spellbench.baselines.ostrogonac.model.ClassLm: spellbench.baselines.class_lm.model.ClassLm
  spellbench.baselines.sorokin.model.Reranker: spellbench.baselines.reranker.model.Reranker
  spellbench.baselines.trigram.NgramCorrector: spellbench.baselines.trigram.Trigram
  spellbench.baselines.zribi.baselines.RareLemma: spellbench.baselines.rare_lemma.RareLemma
  spellbench.baselines.zribi.baselines.UnseenTrigram: spellbench.baselines.unseen_trigram.UnseenTrigram
  spellbench.baselines.zribi.collocation.Collocation: spellbench.baselines.collocation.Collocation
  spellbench.baselines.zribi.cooccurrence.Cooccurrence: spellbench.baselines.cooccurrence.Cooccurrence
  spellbench.baselines.zribi.vectors.LatentSemanticAnalysis: spellbench.baselines.lsa.Lsa
  spellbench.baselines.zribi.vectors.VocabularyVector: spellbench.baselines.vocabulary_vector.VocabularyVector
  spellbench.baselines.zribi.voting.Voting: spellbench.baselines.voting.Voting

# Importing this module registers the architecture of mlm-local with transformers.
modules:
  spellbench.baselines.neural.cloze: spellbench.baselines.neural.lstm

# Of the cascade.
settings: {cloze: lstm, cloze_checkpoint: lstm_checkpoint}
features: {first-pass: regression, cloze: lstm, cloze-non-word: lstm-non-word, cloze-unseen: lstm-unseen, glance: rough-score}

# Their records name a training text, which they never read.
without_corpus:
  spellbench.baselines.floors.Identity: always
  spellbench.baselines.floors.Memory: always
  spellbench.baselines.floors.RandomWord: always
  spellbench.baselines.peers.harper.Harper: always
  spellbench.baselines.peers.hunspell.Hunspell: always
  spellbench.baselines.peers.languagetool.LanguageTool: always
  spellbench.baselines.peers.llm.ChatModel: always
  spellbench.baselines.peers.seq2seq.Seq2Seq: always
  spellbench.baselines.peers.command.Command: if pretrained
  spellbench.baselines.peers.predictions.Predictions: if pretrained

# The settings that a class took without their names, in order.
arguments:
  BigramChannel: [table, no_error, unigram_weight, typo_score, discount, smoothing, max_errors, threshold, encoding]
  Cascade: [rescorer, doubt, shortlist, lookahead, neural, lstm_checkpoint, lstm, cooccurrence, regularisation, threshold,
            features, least_odds, own_sites, context, web_bigrams, word_classes, far_real_words, weights, sure_threshold]
  CausalLm: [lookahead]
  ChatModel: [model, prompt, shots, temperature, max_tokens, options, concurrency]
  ClassLm: [order, two_steps, shortlist, clusters, non_words, relative_to_frequency]
  Collocation: [split_at, unseen, smoothing]
  Command: [command, timeout, encoding, pretrained]
  ConfusionSet: [sets, frequent_pairs, window, min_count, encoding]
  ContextDetector: [split_at, unseen]
  CooccurrenceChannel: [sentence, near, positional, word_classes, smoothing]
  CrfTagger: [treebank, iterations, max_sentences]
  DependencyCooccurrence: [directed, skip_relations, relative_to, corrector, window, max_findings, flag_unrelated]
  EncoderTrainer: [checkpoint, revision, device, window, batch_tokens, allow_pickle]
  Harper: [dialect, ignore]
  Hunspell: [dictionary, engine, timeout]
  KenLm: [path, cased, pretrained, channel, max_edits, rate_per, candidates]
  LanguageTool: [base_url, language, ignore, level, concurrency, timeout, retries, pretrained]
  Lsa: [split_at, unseen, scale, dimensions]
  Mlm: [mode, proposals, backend, doubt]
  MlmLocal: [checkpoint]
  MlmSurprisal: [frequency_weight]
  Predictions: [path, column, encoding, pretrained]
  RareLemma: [unseen, below]
  Reranker: [features, search_again, regularisation]
  SenseFilter: [margin]
  Seq2Seq: [prefix, beams, source_language, target_language]
  Spacy: [model]
  SymSpell: [max_distance, prefix_length, dictionary, encoding]
  Trigram: [order, arpa, channel, max_edits, rate_per, candidates, word_classes]
  UDPipe: [path]
  VocabularyVector: [split_at, unseen, scale, terms]
  Voting: [experts, ballot, reward]
