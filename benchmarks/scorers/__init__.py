"""The measures behind the published figures. `docs/benchmarks.md` defines them in words."""
