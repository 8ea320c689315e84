"""The starting model that ships with the package. `recipes.starting_model` trains it."""
