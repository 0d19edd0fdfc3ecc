#![no_main]

efsc_fuzz::reader_target!(Csg);
