# For conda and Binder: the packages of pyproject.toml, with its `lab` and `classroom` extras.
name: lifelib
channels:
  - conda-forge
dependencies:
  # Binder ignores `>=` here, and would start from an older Python.
  - python=3.12
  - numpy>=2.1
  - scipy>=1.16
  - matplotlib>=3.9
  - sympy>=1.13
  - mpmath>=1.3
  - ipykernel>=6.17.1
  - ipython>=7.34
  - nbformat>=5.10
  - jupytext>=1.16
  - papermill>=2.6
  - nbclient>=0.10
  - psutil>=5.9
  - pyyaml>=6.0.1
  - nbconvert>=7.16.5
  - pandas>=2.2
  - openpyxl>=3.1
  - charset-normalizer>=3.3
  - jupyter
  - jupyterlab>=4.2
  - nbgrader>=0.9.3
  - markdown-it-py>=3
  - mdit-py-plugins>=0.4
  - latex2mathml>=3.77
  - pip
  - pip:
      - -e .
