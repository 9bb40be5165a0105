//! Who holds which angklung or handbell.
