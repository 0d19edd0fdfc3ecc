// Reads a line of words, and then one grammar on each line. For each grammar it prints a digit for
// each word, 1 if ANTLR's interpreter accepts all of it, or an empty line if ANTLR refuses the grammar.

import java.io.BufferedReader;
import java.io.InputStreamReader;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.tool.*;

public class AntlrPeer {
    public static void main(String[] arguments) throws Exception {
        BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
        String[] words = lines.readLine().split(" ", -1);
        for (String text; (text = lines.readLine()) != null; System.out.println()) {
            Grammar grammar = load(text);
            for (int index = 0; grammar != null && index < words.length; index++) {
                try {
                    System.out.print(accepts(grammar, words[index]) ? 1 : 0);
                } catch (StackOverflowError loop) {
                    // Its lexer runs away on some loops whose body can be empty. The line ends early.
                    break;
                }
            }
        }
    }

    static Grammar load(String text) {
        try {
            ANTLRToolListener silent = new ANTLRToolListener() {
                public void info(String message) {}
                public void error(ANTLRMessage message) {}
                public void warning(ANTLRMessage message) {}
            };
            Grammar grammar = text.startsWith("lexer") ? new LexerGrammar(text, silent) : new Grammar(text, silent);
            return grammar.tool.getNumErrors() == 0 ? grammar : null;
        } catch (Exception refusal) {
            return null;
        }
    }

    static boolean accepts(Grammar grammar, String word) {
        Lexer lexer = grammar.createLexerInterpreter(CharStreams.fromString(word));
        lexer.removeErrorListeners();
        if (grammar.isLexer()) {
            Token token = lexer.nextToken();
            return token.getType() == 1 && token.getStartIndex() == 0 && token.getText().equals(word);
        }
        ParserInterpreter parser = grammar.createParserInterpreter(new CommonTokenStream(lexer));
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        try {
            parser.parse(0);
            return true;
        } catch (ParseCancellationException rejection) {
            return false;
        }
    }
}
