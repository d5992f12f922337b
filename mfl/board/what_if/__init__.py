"""Questions that change nothing: the ghost under the pointer, a gauge in words, and the shading."""
