"""Train the network that judges the background, on simulated mixtures.

`python -m benchmarks.quality --retrain` runs this on Common Voice and rewrites `network.npz`.
"""
