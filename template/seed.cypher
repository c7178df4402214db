// Runs only when the database is empty.
CREATE (austen:Author { name: "Jane Austen" })
CREATE (austen)-[:WROTE]->(:Book { id: randomUUID(), title: "Emma", year: 1815 })
CREATE (austen)-[:WROTE]->(:Book { id: randomUUID(), title: "Persuasion", year: 1817 })
CREATE (:Author { name: "Mary Shelley" })-[:WROTE]->(:Book { id: randomUUID(), title: "Frankenstein", year: 1818 });
