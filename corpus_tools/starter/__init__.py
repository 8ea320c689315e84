"""The starting model that ships with the package, and the recipe that trains it."""
