# `perl marpa.pl GRAMMAR TEXT` prints yes or no. See README.md for the grammar's format.
use strict;
use warnings;
use Marpa::R2;
use POSIX ();

my ( $grammar_path, $text_path ) = @ARGV;
my $grammar = Marpa::R2::Thin::G->new( { if => 1 } );
$grammar->force_valued();
my ( $start, @terminals );
open my $lines, '<', $grammar_path or die "$grammar_path: $!";
while (<$lines>) {
    my ( $kind, $first, @rest ) = split;
    if ( $kind eq 'g' ) {
        $grammar->symbol_new() for 1 .. $first;
        $start = $rest[0];
    }
    elsif ( $kind eq 't' ) { push @terminals, [ $first, @rest ] }
    else                   { $grammar->rule_new( $first, \@rest ) }
}

# A completion event tells the verdict, so that no parse forest has to be built.
my $top = $grammar->symbol_new();
$grammar->rule_new( $top, [$start] );
$grammar->start_symbol_set($top);
$grammar->symbol_is_completion_event_set( $top, 1 );
$grammar->precompute();

open my $file, '<:encoding(UTF-8)', $text_path or die "$text_path: $!";
my @word = unpack 'W*', do { local $/; <$file> };

my $recognizer = Marpa::R2::Thin::R->new($grammar);
$recognizer->earley_item_warning_threshold_set(0);
$recognizer->ruby_slippers_set(1);
$recognizer->start_input();
$grammar->throw_set(0);
my ( @matching, $events );
for my $code (@word) {
    $matching[$code] //= [ map { $_->[0] } grep { $_->[1] <= $code && $code <= $_->[2] } @terminals ];
    $recognizer->alternative( $_, 1, 1 ) for @{ $matching[$code] };
    $events = $recognizer->earleme_complete();
    last if $events < 0;
}
my $accepted = grep { ( $grammar->event($_) )[0] eq 'MARPA_EVENT_SYMBOL_COMPLETED' } 0 .. $events - 1;
syswrite STDOUT, $accepted ? "yes\n" : "no\n";

# Freeing the chart is no part of the job.
POSIX::_exit(0);
