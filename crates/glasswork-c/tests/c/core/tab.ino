const char *fromTheOtherTab() { return "tab"; }
