import { InvalidArgumentError, Option } from 'commander';

export function imageOption(): Option {
  return new Option('--image <name>', "the name of Motebed's image")
    .default('motebed:local')
    .argParser((name: string) => {
      if (/^[A-Za-z0-9][\w.:/@-]*$/.test(name)) return name;
      throw new InvalidArgumentError('Expected an image name, such as example.org/motebed:1.');
    });
}
