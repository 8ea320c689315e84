"""The released name of the starting model's recipe, which is now `recipes.starting_model`."""

from importlib import import_module

try:
    main = import_module("recipes.starting_model").main
except ModuleNotFoundError as error:
    raise SystemExit(
        "The recipe is now in the folder recipes/ of garsynas's source. There, run "
        f"pip install '.[recipes]' and python -m recipes.starting_model. ({error})"
    ) from error

if __name__ == "__main__":
    main()
