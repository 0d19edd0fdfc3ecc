"""Asks llama.cpp's own library which words a GBNF grammar holds.

Reads a JSON list of {"grammar", "words"} and prints, for each, a list of verdicts, or null if the
grammar is rejected. The argument is the path of libllama.so. Its public interface needs a model,
so this calls the C++ functions beneath it.
"""

import ctypes
import json
import sys
from ctypes import POINTER, c_bool, c_char_p, c_size_t, c_uint32, c_void_p


class Vector(ctypes.Structure):
    _fields_ = (("begin", c_size_t), ("end", c_size_t), ("capacity", c_size_t))


library = ctypes.CDLL(sys.argv[1])
init = library["_Z23llama_grammar_init_implPK11llama_vocabPKcS3_bPS3_mPKim"]
init.argtypes = [c_void_p, c_char_p, c_char_p, c_bool, c_void_p, c_size_t, c_void_p, c_size_t]
init.restype = c_void_p
accept = library["_Z20llama_grammar_acceptP13llama_grammarj"]
accept.argtypes = [c_void_p, c_uint32]
get_stacks = library["_Z24llama_grammar_get_stacksP13llama_grammar"]
get_stacks.argtypes = [c_void_p]
get_stacks.restype = POINTER(Vector)
free = library["_Z23llama_grammar_free_implP13llama_grammar"]
free.argtypes = [c_void_p]


def holds(text, word):
    grammar = init(None, text.encode(), b"root", False, None, 0, None, 0)
    if not grammar:
        return None
    for character in word:
        accept(grammar, ord(character))
    stacks = get_stacks(grammar).contents
    addresses = range(stacks.begin, stacks.end, ctypes.sizeof(Vector))
    is_complete = any(it.begin == it.end for it in map(Vector.from_address, addresses))
    free(grammar)
    return is_complete


def verdicts(case):
    if holds(case["grammar"], "") is None:
        return None
    return [holds(case["grammar"], word) for word in case["words"]]


print(json.dumps([verdicts(case) for case in json.load(sys.stdin)]))
