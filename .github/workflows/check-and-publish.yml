# Check every push and pull request. From the default branch, publish the book: docs/publishing.md.
name: Check and publish

on: [push, pull_request, workflow_dispatch]

permissions: {}

# One run at a time on a branch, so that an older book never replaces a newer one.
concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
          fetch-depth: 0 # the upgrade is tested from the last release
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Run every check, and build the book with its PDFs
        run: bash .ci/run
      - uses: actions/upload-pages-artifact@v5
        with:
          path: build/book
      - uses: actions/upload-artifact@v7
        with:
          name: colab
          path: build/colab
          if-no-files-found: error

  reproduce:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: python -m pip install -c constraints.txt -e .
      - run: python -m lifelib reproduce

  # The two jobs that may write run none of the project's code or dependencies.
  pages:
    needs: linux
    if: github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5

  colab:
    needs: linux
    if: github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: colab
      - name: Replace the branch that Colab opens
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh auth setup-git
          git init --quiet
          git add --all
          git -c user.name="github-actions[bot]" \
              -c user.email="41898282+github-actions[bot]@users.noreply.github.com" \
              commit --quiet --message "Notebooks for Colab, from $GITHUB_SHA"
          git push --force "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" HEAD:refs/heads/colab-notebooks
