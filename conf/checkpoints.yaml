# The checkpoints that configs name: what a row calls each, and the commit that is used unless `revision` says otherwise.
distilbert/distilroberta-base: {name: distilroberta, revision: fb53ab8802853c8e4fbdbcd0529f21fc6f459b2b}
FacebookAI/roberta-base: {name: roberta, revision: e2da8e2f811d1448a5b465c236feacd80ffbac7b}
FacebookAI/xlm-roberta-base: {name: xlm-r, revision: e73636d4f797dec63c3081bb6ed5c7b0bb3f2089}
answerdotai/ModernBERT-base: {name: modernbert, revision: 8949b909ec900327062f0ebf497f51aef5e6f0c8}
google-bert/bert-base-uncased: {name: bert, revision: 86b5e0934494bd15c9632b12f734a8a67f723594}
distilbert/distilbert-base-uncased: {name: distilbert, revision: 12040accade4e8a0f71eabdb258fecc2e7e948be}
google-bert/bert-base-multilingual-cased: {name: mbert, revision: 3f076fdb1ab68d5b2880cb87a0886f315b8146f8}
google/flan-t5-small: {name: flan-t5-small, revision: 0fc9ddf78a1e988dac52e2dac162b0ede4fd74ab}
HuggingFaceTB/SmolLM2-135M: {name: smollm2-135m, revision: 93efa2f097d58c2a74874c7e644dbc9b0cee75a2}
HuggingFaceTB/SmolLM2-135M-Instruct: {name: smollm2-135m-instruct, revision: 12fd25f77366fa6b3b4b768ec3050bf629380bac}
# We have not run these, so there is no commit to vouch for.
Qwen/Qwen2.5-0.5B: {name: qwen2.5-0.5b}
cointegrated/rubert-tiny2: {name: ru}
aubmindlab/bert-base-arabertv02: {name: ar}
jerteh/Jerteh-81: {name: sr}
klue/bert-base: {name: ko}
