"""Orders: the public `Poset`, the numbered `Skeleton` that algorithms see, and their structure."""
