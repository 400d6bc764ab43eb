# For conda users: conda env create, conda activate kinlib, kinlib lab
name: kinlib
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - anywidget>=0.9.18
  - contourpy>=1.3
  - ipywidgets>=8.1.5
  - jupyterlab>=4.4
  - matplotlib>=3.10.7
  - mistune>=3.0.2
  - nbval>=0.11
  - networkx>=3.4
  - numpy>=2.0
  - openpyxl>=3.1.5
  - pillow>=11.0
  - scipy>=1.16
  - pip
  - pip:
      - ezdxf>=1.4.5 # conda-forge's is older
      - -e .
