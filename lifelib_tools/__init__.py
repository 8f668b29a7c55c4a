"""The programs around the papers. No name here is public: use the `lifelib` command."""
