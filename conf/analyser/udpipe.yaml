# your own UDPipe 1 model
_target_: spellbench.analysis.pipelines.UDPipe
