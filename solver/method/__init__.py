"""The mathematics, about one file a topic. docs/method.md describes it, and lists the sources in full.

“The paper” is that of Sharma and Kumar. A rule with no source is Weighpoint's own.
"""
