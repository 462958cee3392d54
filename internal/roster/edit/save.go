package edit

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"terraform-provider-googlesubs/internal/roster"
)

// Save replaces the file at path, which must still hold before, with after. It does so only if check
// accepts what reached the disk. The old file is kept under its name plus suffix, in place of any older backup.
//
// If before is nil, the file must not exist yet. It is then made, and there is no backup.
//
// On an error the file is as it was. If after equals before, nothing is written and there is no backup.
func Save(path, suffix string, before, after []byte, check func(written []byte) error) (backup string, err error) {
	if before == nil {
		if err := create(path, after, check); err != nil {
			return "", fmt.Errorf("%s was not made: %w", path, err)
		}
		return "", nil
	}
	if bytes.Equal(before, after) {
		return "", nil
	}
	backup, err = replace(path, suffix, before, after, check)
	if err != nil {
		return "", fmt.Errorf("%s was not changed: %w", path, err)
	}
	return backup, nil
}

func create(path string, content []byte, check func([]byte) error) error {
	path, err := roster.ExpandPath(path)
	if err != nil {
		return err
	}
	if err := check(content); err != nil {
		return fmt.Errorf("the new file would not read back as it should: %w", err)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666) //nolint:gosec // As for any document, the umask decides.
	switch {
	case errors.Is(err, fs.ErrExist):
		return errors.New("something else has made it in the meantime; make a new plan, and pull from that")
	case err != nil:
		return fmt.Errorf("%w; check that its folder exists, and that you may write there", err)
	}
	_, err = file.Write(content)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		discard(path)
		return err
	}
	return nil
}

func replace(path, suffix string, before, after []byte, check func([]byte) error) (backup string, err error) {
	path, err = roster.ExpandPath(path)
	if err != nil {
		return "", err
	}
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return "", err
	}
	original, err := os.Stat(target)
	if err != nil {
		return "", err
	}
	if original.Mode().Perm()&0o222 == 0 {
		return "", errors.New("it is read-only; allow writing to it, and try again")
	}

	newFile, err := writeBeside(target, original, after)
	if err != nil {
		return "", err
	}
	defer discard(newFile)
	written, err := os.ReadFile(newFile) //nolint:gosec // It is the file that was just written.
	if err != nil {
		return "", err
	}
	if err := check(written); err != nil {
		return "", fmt.Errorf("the new file did not read back as it should: %w", err)
	}
	oldFile, err := writeBeside(target, original, before)
	if err != nil {
		return "", err
	}
	defer discard(oldFile)

	// These come last, to leave the least time for someone to open or save the file.
	if err := checkClosed(path, target); err != nil {
		return "", err
	}
	if err := checkUnchanged(target, before); err != nil {
		return "", err
	}
	backup = target + suffix
	if err := os.Rename(oldFile, backup); err != nil {
		return "", fmt.Errorf("its backup cannot be written (%w); move %s away, and try again", err, backup)
	}
	return backup, os.Rename(newFile, target)
}

// checkClosed looks for the lock files of Excel and LibreOffice, whose next save would undo the edit.
func checkClosed(paths ...string) error {
	for _, path := range paths {
		folder, name := filepath.Split(path)
		for program, lock := range map[string]string{"Excel": "~$" + name, "LibreOffice": ".~lock." + name + "#"} {
			if _, err := os.Lstat(folder + lock); err == nil {
				return fmt.Errorf("it is open in %s; close it, and try again. If nobody has it open, delete %s", program, folder+lock)
			}
		}
	}
	return nil
}

func checkUnchanged(path string, before []byte) error {
	// Excel makes no lock file for a CSV file, but Windows then lets nobody else open it for writing.
	file, err := os.OpenFile(path, os.O_RDWR, 0) //nolint:gosec // Changing the file that the user names is the job.
	if err != nil {
		return fmt.Errorf("%w; close any program that has it open, and check that you may write to it", err)
	}
	defer file.Close()
	var now bytes.Buffer
	if _, err := now.ReadFrom(file); err != nil {
		return err
	}
	if !bytes.Equal(now.Bytes(), before) {
		return errors.New("something else has saved it since it was read; try again")
	}
	return nil
}

// writeBeside writes a temporary file with the original's permissions, in its folder, where a rename is atomic.
func writeBeside(path string, original fs.FileInfo, content []byte) (name string, err error) {
	file, err := os.CreateTemp(filepath.Dir(path), ".googlesubs-*.tmp")
	if err != nil {
		return "", fmt.Errorf("no file can be made in its folder (%w); check that you may write there", err)
	}
	// Some shared drives have neither owners nor modes. Elsewhere, a failure leaves the file private.
	copyOwner(file, original)
	_ = file.Chmod(original.Mode().Perm())

	_, err = file.Write(content)
	err = errors.Join(err, file.Sync(), file.Close())
	if err != nil {
		discard(file.Name())
		return "", err
	}
	return file.Name(), nil
}

// discard removes a temporary file, unless a rename has taken it away.
func discard(name string) { _ = os.Remove(name) }
