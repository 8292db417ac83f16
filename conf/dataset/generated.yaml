# generated from held-out corpus text as errors= says
name: null
