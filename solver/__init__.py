"""The method, its files and its reports. Plain values in, plain values out; no Django."""

VERSION = "1.0.0"
