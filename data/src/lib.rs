//! Published values and the DSSV14 slice that helicity compares with.
