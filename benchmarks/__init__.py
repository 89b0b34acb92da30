"""Speed and memory targets, each measured beside a peer in the same run."""
