%%
hidden: A
%public shared: A
%public %inline joined: A A
