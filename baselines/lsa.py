"""`lsa`: method 4 of Ben Othmane Zribi and Ben Ahmed, by angles in a latent semantic space."""

import numpy as np

from spellbench.settings import Count, setting, with_default

from .shared.parts import Parts
from .shared.topics.detector import AngleDetector, AngleSettings, Boundary
from .shared.topics.latent_space import LatentSpace


class LsaSettings(AngleSettings):
    split_at: Boundary = with_default(AngleSettings, "split_at", "sentence")
    dimensions: Count = setting(300, "of the space")


class Lsa(AngleDetector):
    settings: LsaSettings

    def assemble(self, parts: Parts) -> None:
        super().assemble(parts)
        settings = {"analyser": self._analyser, "split_at": self._split_at, "dimensions": self.settings.dimensions}
        self._matrix = parts.derive("vectors", LatentSpace, **settings).matrix

    def vectors(self, lemmas: np.ndarray) -> np.ndarray:
        return self._matrix[lemmas]
