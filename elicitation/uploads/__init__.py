"""The preview of an upload, in which the analyst sees how it is read and corrects that."""
