export default { Tea: { label: ({ name, garden }) => `${name}, from ${garden.name} (${garden.country})` } };
