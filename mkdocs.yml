site_name: bondline
site_description: Closed-form theories of bonded joints, verified against finite elements
site_dir: build/site
use_directory_urls: false
exclude_docs: |
  *.py
  __pycache__

theme:
  name: material
  font: false
  palette: { primary: blue grey, accent: blue }
  features: [navigation.tabs, navigation.footer, content.code.copy, search.highlight]
extra_css: [site/style.css]
extra: { generator: false }

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

hooks: [docs/site/hooks.py]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [build/package]
          options:
            docstring_style: null
            filters: ["!^_"]
            heading_level: 2
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

markdown_extensions:
  - tables
  - toc: { permalink: true }
  - pymdownx.highlight
  - pymdownx.superfences

nav:
  - Home:
      - index.md
      - getting-started.md
      - gallery.md
  - Tutorials:
      - tutorials/coupon.md
      - tutorials/sizing-a-joint.md
      - tutorials/stringer-foot.md
      - tutorials/develop-a-theory.md
      - limits-of-plate-theory.md
      - Notebooks:
          - examples/limits-of-plate-theory.md
          - examples/check-your-own-result.md
          - examples/develop-a-theory.md
  - How-to:
      - strength.md
      - plies.md
      - table-of-cases.md
      - sizing.md
      - trends.md
      - sweeps.md
      - specimens.md
      - own-results.md
      - adding-a-model.md
      - explorer.md
      - python.md
  - Reference:
      - coverage.md
      - which-theory.md
      - case-file.md
      - general-joint.md
      - shapes.md
      - zones.md
      - cracks.md
      - commands.md
      - glossary.md
      - Python reference:
          - reference/comparisons.md
          - reference/joints.md
          - reference/solvers.md
      - performance.md
      - architecture.md
  - Theory:
      - theory/README.md
      - theory/continuum.md
      - theory/finite-width.md
      - theory/layerwise.md
      - theory/delale.md
      - theory/renton-vinson.md
      - theory/hart-smith.md
      - theory/classics.md
      - theory/later-theories.md
      - theory/bigwood-crocombe.md
      - theory/plate-plies.md
      - theory/in-plane-shear.md
      - theory/nonlinear-adhesives.md
      - theory/fracture.md
      - theory/thermal-loads.md
      - verification.md
      - sources.md
not_in_nav: |
  files/*
