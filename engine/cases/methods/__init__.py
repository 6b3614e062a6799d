"""One module per method: the model of its inputs, its result and its worked examples."""
