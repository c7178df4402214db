import { Surface } from "./surface.js";

const defaultOf = ({ defaultValue }) => (defaultValue === undefined ? [] : [`default ${JSON.stringify(defaultValue)}`]);

/** The commands, arguments and flags of a commander program. An argument is known by its position. */
export function printCommands(program) {
  const surface = new Surface();
  const add = (command, path) => {
    surface.add(path);
    command.registeredArguments.forEach((argument, index) =>
      surface.add(`${path} <${index + 1}>`, { required: argument.required, alternatives: defaultOf(argument) }),
    );
    for (const option of command.options) {
      const takes = [!option.required && "no value", (option.required || option.optional) && "a value"].filter(Boolean);
      for (const flag of [option.long, option.short].filter(Boolean))
        surface.add(`${path} ${flag}`, { required: option.mandatory, alternatives: [...takes, ...defaultOf(option)] });
    }
    for (const child of command.commands)
      for (const name of [child.name(), ...child.aliases()]) add(child, `${path} ${name}`);
  };
  add(program, program.name());
  return String(surface);
}
