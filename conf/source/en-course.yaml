# the test sentences of the de Graaf paper
credit: the course 2ID90, TU Eindhoven
unavailable: its sentences are course material, and errors=two-non-adjacent generates errors by the course's rules
paths: [errors/en-course/test.tsv]
