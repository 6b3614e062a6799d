"""Sign-in, which is on whenever Streamlit's OIDC settings are present."""

import ipaddress
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

from khlab.engine import KhlabError

from .text import plain


def settings() -> Mapping[str, Any] | None:
    try:
        found: Mapping[str, Any] | None = st.secrets.get("auth")
    except StreamlitSecretNotFoundError:
        # A mistyped file must lock the app, not open it.
        if any(Path(name).exists() for name in st.get_option("secrets.files")):
            raise KhlabError(
                "The server's secrets.toml cannot be read, so nobody can sign in. Ask its administrator."
            ) from None
        return None
    return found


def signed_in_name() -> str | None:
    if settings() is None:
        return None
    return str(st.user.get("name") or st.user.get("email") or st.user.get("sub") or "")


def admitted() -> bool:
    """Whether this user may see anything. If not, the way to sign in is drawn instead."""
    auth = settings()
    if auth is None:
        return True
    if st.user.get("is_logged_in"):
        st.sidebar.button(plain(f"Sign out {signed_in_name()}"), on_click=st.logout, type="tertiary")
        return True
    st.title("khlab")
    st.write("This server asks you to sign in.")
    named: list[str | None] = [
        name for name, value in auth.items() if isinstance(value, Mapping) and "client_id" in value
    ]
    for provider in named or [None]:
        st.button(
            plain(f"Sign in with {provider}") if provider else "Sign in",
            on_click=st.login,
            args=(provider,),
            type="primary",
        )
    return False


def require_sign_in() -> None:
    """A page's own guard, for any way of running it that does not pass through the menu."""
    if settings() is not None and not st.user.get("is_logged_in"):
        admitted()
        st.stop()


def exposure_warning(address: str | None) -> str | None:
    """What to tell whoever starts a server that others can reach, with no sign-in."""
    try:
        local = address == "localhost" or ipaddress.ip_address(address or "0.0.0.0").is_loopback
    except ValueError:
        local = str(address).startswith("unix://")
    if local or settings() is not None:
        return None
    return (
        f"Warning: khlab is listening on {address or 'every address'} without sign-in. "
        "Anyone who can reach it can read, save and delete cases."
    )


def warn_if_exposed() -> None:
    try:
        warning = exposure_warning(st.get_option("server.address"))
    except KhlabError as error:
        warning = error.message
    if warning:
        print(warning, file=sys.stderr, flush=True)
