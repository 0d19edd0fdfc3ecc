//! What a refusal of a normal form says that it needs.

use efsc::Error;
use proptest::prelude::*;

use crate::common::seeded;
use crate::families::crowded_grammars;
use crate::rewriting::{Rewrite, cfg};

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_lower_limit_than_the_stated_need_is_enough(text in crowded_grammars()) {
        let source = cfg(&text);
        for rewrite in [Rewrite::Cnf, Rewrite::Reducing, Rewrite::Gnf, Rewrite::Operator] {
            // Every limit in turn, up to the first that is enough.
            let mut greatest_need = 0;
            for limit in 0..150 {
                match rewrite.within(&source, limit) {
                    Err(Error::Limit(reached)) => greatest_need = greatest_need.max(reached.needed),
                    result => {
                        prop_assert!(result.is_ok() && greatest_need <= limit as u64, "{:?}", rewrite);
                        break;
                    }
                }
            }
        }
    }
}
