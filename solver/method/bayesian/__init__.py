"""The Bayesian Best-Worst Method of Mohammadi and Rezaei (2020), with a sampler that needs only numpy."""
