import { expect, test } from "vitest";
import { relationshipNames } from "../../src/inspect/infer/relationship-names.js";
import { fieldName, typeName } from "../../src/inspect/infer/spelling.js";

/** `-OWNS->[Pet]` is an outgoing list, and `<-OWNS-Person` an incoming to-one field. */
function field(pattern) {
  const [, incoming, type, list, target] = /^(<)?-(.*)->?(\[)?(\w+)\]?$/.exec(pattern);
  return { type, direction: incoming ? "IN" : "OUT", target, isList: Boolean(list) };
}

test.each([
  ["Loan", "<-TOOK_OUT-Member -FOR->[Copy]", "member copies"],
  [
    "Film",
    "<-ACTED_IN-[Person] <-DIRECTED-Person <-RATED-[Person] <-LIKES-[Person]",
    "actors director ratedBy likedBy",
  ],
  ["Person", "-ACTED_IN->[Film] -DIRECTED->[Film] -likes->[Film]", "actedIn directedFilms likes"],
  [
    "Person",
    "-KNOWS->[Person] <-KNOWS-[Person] -PARENT_OF->[Person] <-PARENT_OF-[Person]",
    "knows knownBy parentOf parents",
  ],
  ["Invoice", "-HAS_BILLING_ADDRESS->Address -HAS_LINE->[InvoiceLine] -HAS->[Note]", "billingAddress lines notes"],
  ["Address", "<-HAS_BILLING_ADDRESS-[Invoice] <-HAS_POSTAL_ADDRESS-[Invoice]", "billingAddressOf postalAddressOf"],
  ["User", "<-CREATED_BY-[Post] <-EDITED_BY-[Post]", "createdPosts editedPosts"],
  ["City", "<-BORN_IN-[Person] <-LIVES_IN-[Person]", "peopleBornIn residents"],
  ["Step", "-NEXT->Step <-NEXT-Step -HAS->[Step] <-HAS-Step", "next nextOf steps step"],
  ["Shop", "-SELLS->[Item] -SELLS->[Thing]", "sellsItems sellsThings"],
  ["Town", "-属于->Region", "region"],
])("on %s, %s are called %s", (owner, patterns, names) => {
  expect(relationshipNames(owner, patterns.split(" ").map(field), []).join(" ")).toBe(names);
});

test("a relationship does not take a property's name", () => {
  expect(relationshipNames("Shop", [field("-BASED_IN->City")], ["city"])).toEqual(["basedIn"]);
});

test("labels and properties are spelt as GraphQL usually is", () => {
  expect(["TeaBox", "tea_box", "TEA BOX", "Café", "本"].map(typeName).join()).toBe("TeaBox,TeaBox,TeaBox,Cafe,Unnamed");
  expect(["loanID", "first_seen", "First Seen", "größe", "URL"].map(fieldName).join()).toBe(
    "loanID,firstSeen,firstSeen,grosse,url",
  );
});
