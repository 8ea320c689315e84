"""Hidden Markov models: graphs, search, alignment, training and adaptation."""
