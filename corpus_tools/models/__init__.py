"""The model file, and the choice of a model and its language."""
