# Serbian novels
licence: CC BY 4.0
credit: ELTeC-srp, edited by C. Krstev
download_mb: 111
files:
  corpora/sr-novels.conllu.gz:
    sha256: 90b5cf2da915f5cd55c83e885caf2d1da16137f4c8c367660c558592f864fc5d
    from:
      - repository: COST-ELTeC/ELTeC-srp
        commit: 355cea8f2e9f47e16b207d8fae1a6a22409231a4
        paths: >-  # the novels of less than 4 MiB
          level2/{SRP18620_JednaZenidba, SRP18680_JovanGM_UGostionici, SRP18690_GmundenskoJezero,
          SRP18691_PantaP_KakavJeKo, SRP18740_DjuraJ_Seljaci, SRP18741_DjuraJ_Banacanka,
          SRP18751_MilivanG_GlavaSecera, SRP18752_PeraR_BezOcaMajke, SRP18760_DjuraJ_CicaTima,
          SRP18790_MilanDjM_JurmusaFatima, SRP18791_KostaB_PastirKralj, SRP18792_MilanDjM_Hajduci,
          SRP18793_JovanJ_LjubavPatriot, SRP18840_DraginjaG_IzUcitZivota, SRP18860_MilanDjM_OmerCelebija,
          SRP18870_DraginjaG_Babadevojka, SRP18881_PavleMA_DuhVremena, SRP18910_CyedomirM_Ikonija,
          SRP18911_StevanJJ_Danica, SRP18921_DusanR_SrbinHrvatica, SRP18930_AndraG_PrveZrtve,
          SRP18934_LazarK_1RazorenUm, SRP18935_RobinjicaZlata, SRP18942_DimitijeR-Sinovac,
          SRP18961_StevanM_NejednakaBraca_corr_20201221, SRP18980_LazaL_Svabica, SRP18991_BorisavS_UvelaRuza,
          SRP18992_VelislavJ_LutajuceDuse, SRP19002_KrvaviZlocin, SRP19010_TodorP_Gila, SRP19011_VidVV_CarDubrovnik,
          SRP19012_JelenaD_DjulMarika, SRP19023_DragutinR_Slavko, SRP19025_RadojeD_Stradija,
          SRP19051_SvetozarC_ZenidbaPK, SRP19070_JelenaD_FatiSultan, SRP19091_SretenD_Preporodjaj,
          SRP19121_VeljkoM_Bespuce, SRP19131_VladanDj_UFront, SRP19141_MladenDj_KadSumeTalasi,
          SRP19180_MilicaJ_PreSrece, SRP19200_DragomirS_JedanOd}-L2.xml
    cut: {_target_: spellbench.download.cuts.treebanks.tei_novels}
