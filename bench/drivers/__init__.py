"""The sections of `bench/run`, one to a module, and what they share."""
