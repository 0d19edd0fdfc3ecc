/* `json TEXT` prints `yes` or `no`: RFC 8259 as a parser from Bison, with a scanner written out.
   Like efsc, it reads the file whole. Unlike efsc, it does not check that the file is UTF-8. */

%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const unsigned char *next, *end;
static int yylex(void);
static void yyerror(const char *message) { (void)message; }
%}

%token STRING NUMBER LITERAL WRONG

%%

value: STRING | NUMBER | LITERAL | '[' ']' | '[' values ']' | '{' '}' | '{' members '}';
values: value | values ',' value;
members: STRING ':' value | members ',' STRING ':' value;

%%

/* The text is followed by a NUL, at which every loop stops. */

static int digits(void) {
  const unsigned char *first = next;
  while (*next >= '0' && *next <= '9') next++;
  return next > first;
}

static int number(void) {
  if (*next == '-') next++;
  if (*next == '0') next++;
  else if (!digits()) return WRONG;
  if (*next == '.') {
    next++;
    if (!digits()) return WRONG;
  }
  if (*next == 'e' || *next == 'E') {
    next++;
    if (*next == '+' || *next == '-') next++;
    if (!digits()) return WRONG;
  }
  return NUMBER;
}

static int string(void) {
  const unsigned char *at = next + 1;
  for (; *at != '"'; at++) {
    if (*at < ' ') return WRONG;
    if (*at != '\\') continue;
    if (*++at == 'u') {
      if (strspn((const char *)at + 1, "0123456789abcdefABCDEF") < 4) return WRONG;
    } else if (!*at || !strchr("\"\\/bfnrt", *at)) {
      return WRONG;
    }
  }
  next = at + 1;
  return STRING;
}

static int literal(const char *text) {
  if (strncmp((const char *)next, text, strlen(text))) return WRONG;
  next += strlen(text);
  return LITERAL;
}

static int yylex(void) {
  while (*next == ' ' || *next == '\n' || *next == '\t' || *next == '\r') next++;
  if (next == end) return YYEOF;
  switch (*next) {
  case '[': case ']': case '{': case '}': case ',': case ':': return *next++;
  case '"': return string();
  case 't': return literal("true");
  case 'f': return literal("false");
  case 'n': return literal("null");
  default: return number();
  }
}

int main(int count, char **arguments) {
  FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
  if (!file || fseek(file, 0, SEEK_END)) return 2;
  size_t size = ftell(file);
  unsigned char *text = calloc(size + 1, 1);
  rewind(file);
  if (!text || fread(text, 1, size, file) != size) return 2;
  next = text;
  end = text + size;
  puts(yyparse() ? "no" : "yes");
  return 0;
}
