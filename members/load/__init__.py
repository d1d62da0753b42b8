"""A load generator that does its encoding before the clock starts and its decoding after."""
