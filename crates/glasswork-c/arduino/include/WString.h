// Arduino's String.
#ifndef GLASSWORK_WSTRING_H
#define GLASSWORK_WSTRING_H

#include <stdlib.h>

#include <string>
#include <type_traits>

class __FlashStringHelper;
#define F(text) (reinterpret_cast<const __FlashStringHelper *>(text))

class String {
    template <class T>
    using IfWhole = typename std::enable_if<std::is_integral<T>::value || std::is_enum<T>::value>::type;

public:
    String(const char *text = "") : text_(text ? text : "") {}
    String(const __FlashStringHelper *text) : String(reinterpret_cast<const char *>(text)) {}
    explicit String(char letter) : text_(1, letter) {}
    explicit String(double value, unsigned char decimals = 2);
    template <class T, class = IfWhole<T>>
    explicit String(T value, unsigned char base = 10) {
        // In other bases a negative number shows its bits, of which an AVR's int has 16 and its long 32.
        long long whole = static_cast<long long>(value);
        bool has_sign = std::is_signed<T>::value && whole < 0;
        unsigned long long bits = static_cast<unsigned long long>(whole),
                           mask = sizeof(T) > sizeof(int) ? 0xFFFFFFFF : 0xFFFF;
        text_ = !has_sign    ? numerals(bits, base)
                : base == 10 ? "-" + numerals(0 - bits, 10)
                             : numerals(bits & mask, base);
    }

    unsigned length() const { return unsigned(text_.size()); }
    const char *c_str() const { return text_.c_str(); }
    bool reserve(unsigned) { return true; }
    char charAt(unsigned at) const { return at < length() ? text_[at] : '\0'; }
    void setCharAt(unsigned at, char letter) { (*this)[at] = letter; }
    char operator[](unsigned at) const { return charAt(at); }
    char &operator[](unsigned at) { return at < length() ? text_[at] : (beyond_ = '\0'); }
    void toCharArray(char *to, unsigned size, unsigned from = 0) const;
    void getBytes(unsigned char *to, unsigned size, unsigned from = 0) const {
        toCharArray(reinterpret_cast<char *>(to), size, from);
    }

    template <class T>
    bool concat(const T &more) {
        return text_ += String(more).text_, true;
    }
    template <class T>
    String &operator+=(const T &more) {
        return concat(more), *this;
    }
    template <class T>
    String operator+(const T &more) const {
        return String(*this) += more;
    }
    friend String operator+(const char *start, const String &more) { return String(start) += more; }
    friend String operator+(char start, const String &more) { return String(start) += more; }

    int compareTo(const String &other) const { return text_.compare(other.text_); }
    bool equals(const String &other) const { return text_ == other.text_; }
    bool equalsIgnoreCase(String other) const;
    bool operator==(const String &other) const { return equals(other); }
    bool operator!=(const String &other) const { return !equals(other); }
    bool operator<(const String &other) const { return compareTo(other) < 0; }
    bool operator>(const String &other) const { return compareTo(other) > 0; }
    bool startsWith(const String &start) const { return substring(0, start.length()) == start; }
    bool endsWith(const String &end) const {
        return end.length() <= length() && substring(length() - end.length()) == end;
    }
    template <class T>
    int indexOf(const T &part, unsigned from = 0) const {
        return int(text_.find(String(part).text_, from));
    }
    template <class T>
    int lastIndexOf(const T &part) const {
        return int(text_.rfind(String(part).text_));
    }
    String substring(unsigned from, unsigned to = ~0u) const;

    void replace(const String &part, const String &by);
    void replace(char letter, char by) { replace(String(letter), String(by)); }
    void remove(unsigned from, unsigned count = ~0u);
    void toLowerCase();
    void toUpperCase();
    void trim();

    long toInt() const { return atol(c_str()); }
    float toFloat() const { return float(toDouble()); }
    double toDouble() const { return atof(c_str()); }

private:
    static std::string numerals(unsigned long long value, unsigned base);

    std::string text_;
    char beyond_ = '\0';
};

#endif
