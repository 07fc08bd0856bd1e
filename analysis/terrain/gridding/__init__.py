"""The ways of estimating heights between scattered points."""
