"""Many runs: parametric studies, limit searches and incremental analyses, cached and run in parallel."""
