"""A checked replication of four papers on exponential smoothing."""
