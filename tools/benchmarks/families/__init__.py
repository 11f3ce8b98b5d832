"""Everyday pairs of inputs. A family takes about the pair's number of segments, and a source of
random numbers."""
