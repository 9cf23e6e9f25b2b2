//! Every table and figure of arXiv:2005.07285, recomputed.
