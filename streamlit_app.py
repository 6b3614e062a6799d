"""khlab's navigation."""

import streamlit as st

from khlab.pages.ui import shell


def main() -> None:
    # An icon set first stops Streamlit from fetching one from the internet.
    st.set_page_config(page_icon="🌍", layout="wide", initial_sidebar_state=220)
    shell.navigate()


app = st.App(main, lifespan=shell.lifespan)
if __name__ == "__main__":
    main()
