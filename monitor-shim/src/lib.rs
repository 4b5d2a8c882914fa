//! The TOPS-20 monitor calls, answered on the host.
