"""Usage: compare.py size ORIGINAL REPLACED | thumb EMULATED | host HOST

Prints a measure of the original dalek, that of the one with our recoders, and their ratio. Fails if
the size grows by more than a tenth, or if any recoder executes more instructions.
"""

import random
import re
import subprocess
import sys
import tempfile
from collections import Counter

import unicorn
from elftools.elf.elffile import ELFFile
from unicorn import arm_const

RECODERS = ["naf_5", "naf_8", "radix_16", "radix_32", "radix_64", "radix_128", "radix_256"]
VERSIONS = ["original", "replaced"]
MEMORY, SCALAR, DIGITS, STACK, RETURN = 1 << 24, 0xD00000, 0xE00000, 0xF00000, 0xF80000


def size(*paths):
    """The bytes of code and data."""
    def flash(path):
        sections = ELFFile(open(path, "rb")).iter_sections()
        is_allocated = 2
        return sum(s["sh_size"] for s in sections if s["sh_flags"] & is_allocated and s["sh_type"] != "SHT_NOBITS")

    yield "bytes", *map(flash, paths)


def emulate(elf, function, scalars):
    """The digits of each scalar, and the mean number of instructions."""
    machine = unicorn.Uc(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB | unicorn.UC_MODE_MCLASS)
    machine.mem_map(0, MEMORY)
    for segment in elf.iter_segments("PT_LOAD"):
        machine.mem_write(segment["p_vaddr"], segment.data())
    entry = elf.get_section_by_name(".symtab").get_symbol_by_name(function)[0]["st_value"]
    executed, digits = [], []
    machine.hook_add(unicorn.UC_HOOK_CODE, lambda _, at, size, data: executed.append(at))
    for scalar in scalars:
        machine.mem_write(SCALAR, scalar)
        machine.reg_write(arm_const.UC_ARM_REG_R0, SCALAR)
        machine.reg_write(arm_const.UC_ARM_REG_R1, DIGITS)
        machine.reg_write(arm_const.UC_ARM_REG_SP, STACK)
        # The lowest bit of an address marks Thumb code.
        machine.reg_write(arm_const.UC_ARM_REG_LR, RETURN | 1)
        machine.emu_start(entry, RETURN)
        digits.append(machine.mem_read(DIGITS, 256))
    return digits, len(executed) / len(scalars)


def thumb(path):
    """The instructions for a random scalar, in an emulator."""
    elf, seeded = ELFFile(open(path, "rb")), random.Random(1)
    scalars = [seeded.getrandbits(255).to_bytes(32, "little") for _ in range(16)]
    for name in RECODERS:
        digits, counts = zip(*(emulate(elf, f"{version}_{name}", scalars) for version in VERSIONS))
        assert any(digits[0][0]), f"{name} did not run"
        assert digits[0] == digits[1], f"{name} gives other digits"
        yield name, *counts


def host(path):
    """The instructions for a random scalar, under callgrind."""
    with tempfile.NamedTemporaryFile("r") as profile:
        options = ["--quiet", "--tool=callgrind", "--compress-strings=no", f"--callgrind-out-file={profile.name}"]
        subprocess.run(["valgrind", *options, path, "count"], check=True)
        text = profile.read()
    # A record names the function called, and gives the number of calls and all that they executed.
    calls, executed = Counter(), Counter()
    for function, count, cost in re.findall(r"^cfn=(.*)\ncalls=(\d+) .*\n\S+ (\d+)$", text, re.M):
        calls[function] += int(count)
        executed[function] += int(cost)
    for name in RECODERS:
        yield name, *(executed[f"{version}_{name}"] / calls[f"{version}_{name}"] for version in VERSIONS)


def main(command, *paths):
    measure, limit = {"size": (size, 1.1), "thumb": (thumb, 1), "host": (host, 1)}[command]
    worse = []
    for name, original, replaced in measure(*paths):
        print(f"  {name:<12} {original:>8.0f} {replaced:>8.0f} {replaced / original:>7.3f}", flush=True)
        if replaced > limit * original:
            worse.append(name)
    if worse:
        sys.exit(f"the ratio is above {limit} for {', '.join(worse)}")


main(*sys.argv[1:])
