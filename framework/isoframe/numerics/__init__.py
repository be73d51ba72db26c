"""Array types, compilation, SIMD arithmetic and the search for peaks."""
