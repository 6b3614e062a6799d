"""Cases: their inputs, the table of methods, the runner and the results."""
