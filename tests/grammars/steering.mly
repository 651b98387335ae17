%parameter <log: &std::cell::RefCell<Vec<&'static str>>>
%token A B
%start <()> main
%type <()> first middle
%%
main: first; middle; B { log.borrow_mut().push("main") }
first: A { log.borrow_mut().push("first") }
middle: { log.borrow_mut().push("middle") }
