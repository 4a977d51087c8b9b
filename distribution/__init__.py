"""What builds lps for others: the kernel, and wheels for other platforms. It is not installed."""
