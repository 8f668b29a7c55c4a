# For conda and Binder: the packages of pyproject.toml, with its `lab` extra.
name: lifelib
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - numpy>=2.2
  - scipy>=1.15
  - matplotlib>=3.9
  - sympy>=1.13
  - mpmath>=1.3
  - ipykernel>=6.29
  - ipython>=8.20
  - nbformat>=5.10
  - jupytext>=1.16
  - papermill>=2.6
  - nbclient>=0.10
  - psutil>=5.9
  - nbconvert>=7.16
  - pandas>=2.2
  - openpyxl>=3.1
  - charset-normalizer>=3.3
  - jupyterlab>=4.2
  - pip
  - pip:
      - -e .
