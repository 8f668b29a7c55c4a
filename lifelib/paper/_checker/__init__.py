"""Read, test and typeset a formula. It knows nothing of papers, claims or pages."""
