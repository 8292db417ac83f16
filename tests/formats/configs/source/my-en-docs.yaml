# what `spellbench mine` finds in the histories of these repositories; each has its licence beside it
licence: open licences that differ by repository, some of them share-alike
credit: the contributors of 41 repositories, which each pair names
download_mb: 2900
files:
  errors/en-docs-realword/train.jsonl:
    sha256: bc0697f4cc66b530cc6d00d7884317ff3a7b2acdbf04a39143dbdb7f87e9596a
    from: &repositories
      - {repository: symfony/symfony-docs, commit: 3e03b46811863dab6aa8d2948c601082688441d1, history: true}  # CC BY-SA 3.0
      - {repository: python/peps, commit: ba4deeb7969588d937da609008d05bb83a47b1ab, history: true}  # public domain or CC0, by PEP
      - {repository: rust-lang/rfcs, commit: 354518a8c9025f40be6f730452c1bfe71a12dc22, history: true}  # MIT or Apache 2.0
      - {repository: ethereum/EIPs, commit: f767a1e8078e17c9b381a91d35a09492189ede1b, history: true}  # CC0
      - {repository: OWASP/CheatSheetSeries, commit: 6b8819da79e0537d072e04296ffa3adfc94ba881, history: true}  # CC BY-SA 4.0
      - {repository: swiftlang/swift-evolution, commit: 0105e139a22938561c700cfbb89ddc3ebe402f0c, history: true}  # Apache 2.0
      - {repository: kubernetes/community, commit: 24e7d8f5409c1a0121394a613746e524f781e044, history: true}  # Apache 2.0
      - {repository: kubernetes/enhancements, commit: 64765b4b02389318f2113119dd9e491479f978a0, history: true}  # Apache 2.0
      - {repository: laravel/docs, commit: 86077535bbfdc2ab29cd9f202ee1ab3e7e6e18e6, history: true}  # MIT
      - {repository: quii/learn-go-with-tests, commit: 651622ac66d6629ec23306389bb5b429cce81760, history: true}  # MIT
      - {repository: basarat/typescript-book, commit: e31fe92c3afeea1bbcac4381d290e75e5b3ab6e3, history: true}  # CC BY 4.0
      - {repository: rails/rails, commit: 2a2db1e8d6d104ee0611efcae7eb023af65cff34, history: true, paths: [guides, railties/guides]}  # CC BY-SA 4.0
      - {repository: phoenixframework/phoenix, commit: 167c46950cf53aef363d672687cc653267c20aa6, history: true}  # MIT
      - {repository: remix-run/react-router, commit: cab1a69054aa7dfba08a81b6e4b4d13957c82a38, history: true}  # MIT
      - {repository: rust-lang/blog.rust-lang.org, commit: 0243724c2e50ad2b7ebd3d9dbc7cd88aed7605a3, history: true}  # MIT or Apache 2.0
      - {repository: sqlalchemy/sqlalchemy, commit: f35da7e2b9349a08b8de1f6bd3b07c8bf8616790, history: true}  # MIT
      - {repository: encode/django-rest-framework, commit: 751a19fe1b237beca9af7d587fce55d3e09d3741, history: true}  # BSD 3-Clause
      - {repository: MostlyAdequate/mostly-adequate-guide, commit: 239468e9bc4ce1f0143722f312eb2487cac846ea, history: true}  # CC BY-SA 4.0
      - {repository: pallets/flask, commit: 2ac89889f4cc330eabd50f295dcef02828522c69, history: true}  # BSD 3-Clause
      - {repository: mobxjs/mobx, commit: 01211a698b64ea94de8e5f276ff8235fcf8ddf96, history: true}  # MIT
      - {repository: bcit-ci/CodeIgniter, commit: 3658d731eaabe6117298a105ffb5b9dd59e190ce, history: true}  # MIT
      - {repository: elixirschool/elixirschool, commit: dab9a06f102ed0d2660410e3670e06a7a7e30215, history: true}  # Apache 2.0
      - {repository: rust-lang/rustc-dev-guide, commit: 2cbf04342b4611800be07d4942db42be824cd899, history: true, paths: "*.md"}  # MIT or Apache 2.0
      - {repository: matrix-org/matrix-spec-proposals, commit: 82e3177050e684fd4839edcc6a61583262f31c99, history: true}  # Apache 2.0
      - {repository: openshift/enhancements, commit: 1313bd4787e45e2a2bca50d4f058d920f7d82ceb, history: true}  # Apache 2.0
      - {repository: marionettejs/backbone.marionette, commit: dd6314d876051642c8dec0dc1c0a6e5a8f48db34, history: true}  # MIT
      - {repository: ponylang/pony-tutorial, commit: 718fa330903719b47f9144d7c373882ead7c6543, history: true}  # BSD 2-Clause
      - {repository: meteor/guide, commit: f19c86b74f22f4370971c005dcc94ca3c36c90c6, history: true}  # MIT
      - {repository: silverstripe/developer-docs, commit: 945cc3e318183ac71c062beec84a439e7ed0e56a, history: true}  # CC BY 3.0 NZ
      - {repository: yiisoft/yii2, commit: 45e679d7ce99ce11d78d9785123e1ee2da79e17c, history: true, paths: docs/guide}  # BSD 3-Clause
      - {repository: scrapy/scrapy, commit: 11079cb1c85b9e75a39a7269943c69d1a975d485, history: true}  # BSD 3-Clause
      - {repository: jekyll/jekyll, commit: 202df571314ba1d18e9fccd81d12aaad4a703c38, history: true}  # MIT
      - {repository: nestjs/docs.nestjs.com, commit: 2f9d9394aa71ea666816c8a3475fbc6d165962c6, history: true}  # MIT
      - {repository: rust-lang/book, commit: 917544888a55e4da7109bdba8c88c893c0da70f4, history: true}  # MIT or Apache 2.0
      - {repository: emberjs/guides, commit: 35c31eec049d4e0f61f57a69881ca6653ae67f0a, history: true}  # MIT
      - {repository: doctrine/orm, commit: 44fa8bbde87238ad9b574e87325c7ff89c75837e, history: true}  # MIT
      - {repository: microsoft/TypeScript-Handbook, commit: 543d2dff18ef2a081fba88753931142ffe887a1e, history: true}  # Apache 2.0
      - {repository: dotnet/designs, commit: 3cca817bc9924f27a082ac44beb3ddca0232e215, history: true}  # CC BY 4.0
      - {repository: rust-lang/reference, commit: 3b38834b39f732c64686f7c64aa29dcf3cd83ba5, history: true}  # MIT or Apache 2.0
      - {repository: rust-unofficial/too-many-lists, commit: 1b0b264d9a64d436aaed361a360cb738be88c4c6, history: true}  # MIT
      - {repository: rust-lang/nomicon, commit: cc6a6bae8c3bfa389974e533c54694662c1a9de6, history: true}  # MIT or Apache 2.0
    cut: {_target_: spellbench.download.cuts.histories.mined, language: en, test: 0.66, split: train, kinds: [realword, apostrophe]}
  errors/en-docs-realword/test.jsonl:
    sha256: 7120c59cb3238c49cad0305937e9bd32939e6cfb2b6b1598700006281f3de358
    from: *repositories
    cut: {_target_: spellbench.download.cuts.histories.mined, language: en, test: 0.66, split: test, kinds: [realword, apostrophe]}
  errors/en-docs-nonword/train.jsonl:
    sha256: 0786fb050d0dd76067fc9e5cf82cc8363f5f11cf7ed036492d72ff0b88c84d73
    from: *repositories
    cut: {_target_: spellbench.download.cuts.histories.mined, language: en, test: 0.66, split: train, kinds: [nonword]}
  errors/en-docs-nonword/test.jsonl:
    sha256: 3bb2e9af1673835f9aa4fb5053142b59cd6c6c060656d2f0f2306d78fe16ffef
    from: *repositories
    cut: {_target_: spellbench.download.cuts.histories.mined, language: en, test: 0.66, split: test, kinds: [nonword]}
